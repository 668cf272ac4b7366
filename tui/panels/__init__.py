"""The debugger's panels, which suit any listing."""
