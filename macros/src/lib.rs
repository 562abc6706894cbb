//! Derives and the generate! macro of the b24 Bitrix24 client.
