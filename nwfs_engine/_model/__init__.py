"""Immutable values, validated once: the instance, its schedules, limits and results."""
