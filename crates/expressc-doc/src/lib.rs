//! HTML pages and EXPRESS-G diagrams for EXPRESS schemas.
