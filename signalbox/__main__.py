from multiprocessing import freeze_support

from signalbox.cli import main

if __name__ == "__main__":
    # The verifier's worker processes start this same program, where it is packaged with its own Python.
    freeze_support()
    main()
