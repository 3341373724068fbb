//! Empty: the build of its dependency is what is measured.
