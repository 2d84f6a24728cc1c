"""One module for each command. Each imports the slow libraries inside its function, so that `--help` stays quick."""
