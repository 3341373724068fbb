//! Material properties, mathematical descriptions and projects: ISO 10303 Parts 45, 51, 1061 and 1099.
