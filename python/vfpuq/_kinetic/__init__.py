"""The Vlasov-Fokker-Planck equation as a model. With the command, the only user of the core."""
