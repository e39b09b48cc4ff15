"""The desk screen: the quadro and the banco, with the clock, the telephone and the forms round them."""
