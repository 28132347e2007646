"""The catalogue of benchmarks, their download, generators and published figures."""
