"""Rows of cells from text or a workbook, before anything is known of their meaning."""
