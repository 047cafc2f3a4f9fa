"""Private. Pictures of instances. They are made from JSON data, so they work for users' problems too."""
