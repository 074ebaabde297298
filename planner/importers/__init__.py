"""From users' own files to projects. Import a module only when its importer is needed."""
