"""The drawing area: a viewport, layers that paint a scene, and the tool in hand."""
