// Package settings holds what a user can choose in the same way under every host:
// the files of a build, the analyzers and their levels, and the solver's tuning.
package settings
