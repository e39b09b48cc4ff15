"""The windows. They show state and send commands, and decide nothing."""
