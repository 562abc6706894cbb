//! An unofficial, typed Bitrix24 client for REST 3.0 and the classic API.
