//! A fake Bitrix24 portal on loopback, for tests.
