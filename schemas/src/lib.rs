//! The EXPRESS schemas that expressc bundles.
