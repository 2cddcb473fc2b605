"""One module a command, holding a click `command`. Heavy imports go inside its body, so that --help starts at once."""
