"""The keypad in browsers: a web server that gives each tab a keypad process of its own."""
