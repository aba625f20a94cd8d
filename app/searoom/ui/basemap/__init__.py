"""The chart under the traffic, drawn as an ECDIS draws it."""
