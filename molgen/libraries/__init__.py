"""Collections of compounds: Markush and reaction libraries, canonical lists and their overlap."""
