"""The long studies behind the book's last part. Each returns one table, which is recorded."""
