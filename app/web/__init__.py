"""The workbench: a local web application over the library. `server.workbench` builds it."""
