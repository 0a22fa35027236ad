"""The lessons as files: listing, copying, refreshing, presenting and printing them."""
