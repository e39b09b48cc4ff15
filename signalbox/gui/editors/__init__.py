"""The station editor, the lesson editor, and the workshop that opens them."""
