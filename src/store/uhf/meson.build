sources += files('tb-inventory-file.c', 'tb-serial-ledger.c')
deps += dependency('sqlite3')
