"""The command line and the web workbench. Nothing here is for other programs to import."""
