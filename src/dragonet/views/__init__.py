"""Every table and picture. The data of an algorithm comes in, and a `Table` or `Picture` goes out.

Start with `table` and `picture`. Each other module is named for what it shows.
"""
