"""From a solution to fields, probes, estimates and studies."""
