package prefetch

//go:noescape
func lines(start *byte, bytes int)
