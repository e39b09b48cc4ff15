"""The charts. pyqtgraph is slow to load, so these modules are imported only when a chart is first shown."""
