"""`python -m rocketperf`."""

from rocketperf.cli import main

if __name__ == "__main__":
    main()
