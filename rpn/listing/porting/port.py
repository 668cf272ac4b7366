def port(listing, target):
    raise NotImplementedError
