"""What speaks for and against each reading of a table. `tables.weighing` adds the points up and decides."""
