"""Results for print: figures and documents. Import these only when they are needed."""
