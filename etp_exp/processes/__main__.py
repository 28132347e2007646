"""Where a child from `start_module` begins."""

import os
import sys
from importlib import import_module
from multiprocessing.connection import Connection

connection = Connection(int(sys.argv[2]))
os.set_inheritable(connection.fileno(), False)
sys.exit(import_module(sys.argv[1]).main(connection, *connection.recv()))
