package suppress

var AnalyzerNames = analyzerNames
