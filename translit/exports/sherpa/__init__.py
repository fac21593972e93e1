"""A rule FST for sherpa-onnx: one byte-level FST that transliterates running text."""
