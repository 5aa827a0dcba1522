"""The one core: integer graphs, blocks, kernels, scheduling and recounted drawings."""
