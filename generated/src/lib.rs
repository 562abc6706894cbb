//! Typed Bitrix24 requests and entities for the b24 client.
