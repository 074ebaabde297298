"""The logic of forms and tables: from what a person types to what a project stores."""
