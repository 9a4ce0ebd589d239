package input

// Imports reports whether path is a feed or a drawing, and so takes [Options.Import].
func Imports(path string) bool { return !isScenario(path) && recognise(path) != nil }
