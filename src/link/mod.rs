//! From rays to a link budget.
