"""Where everything goes on the quadro luminoso. `board.lay_out_board` is the way in."""
