def carried(listing, target):
    raise NotImplementedError
