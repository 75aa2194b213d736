"""Results as surfaces, contours, diagrams and marks."""
