package wrong

var n int = "text"
