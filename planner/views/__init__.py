"""What results show, said once. The terminal, the window and the reports only draw it."""
