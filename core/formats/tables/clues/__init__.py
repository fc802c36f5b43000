"""What speaks for and against each reading of a table. `weighing` adds the points up and decides."""
