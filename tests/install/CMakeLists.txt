mlopt_add_pytest(configure test_configure.py)
mlopt_add_pytest(install test_install.py)
mlopt_add_pytest(docs test_docs.py)
mlopt_add_pytest(pip test_pip.py)
