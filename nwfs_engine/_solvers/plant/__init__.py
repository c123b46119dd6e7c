"""What the searches for real plants share: the instance as arrays, and its calendars."""
