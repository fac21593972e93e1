"""A model in the forms that speech and search systems load. One module for each form."""
