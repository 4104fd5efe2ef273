package directive

var AnalyzerNames = analyzerNames
