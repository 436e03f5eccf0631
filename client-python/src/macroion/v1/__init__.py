"""The messages of the gRPC contract, generated from macroion.proto."""
