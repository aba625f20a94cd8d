"""The shoreline, S-57 cells, overlays and the danger raster."""
