"""What each subcommand of `flexctl` does. cli.py parses the arguments."""
