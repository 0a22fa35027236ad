"""The statistics, one short module a topic. Each states its formulas first, then computes them."""
