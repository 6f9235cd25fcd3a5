"""What is built on the paper's method in ``replication``.

For your own contact data: ``readers``, ``ladder``, ``memory``, ``analysis`` and ``cli``. For the
book: ``datasets``, ``paper``, ``notebook`` and ``exercises``. Programs reach all that they need
through ``import replication as rp``.
"""
