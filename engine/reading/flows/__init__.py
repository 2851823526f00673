"""From a paste or a file to cash flows, or other amounts by time."""
