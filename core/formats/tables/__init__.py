"""Readers of rows and columns, from text or a workbook, and the rule that decides which of them applies."""
