@banner@

//@include interface.h
