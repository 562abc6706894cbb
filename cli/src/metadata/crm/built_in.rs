//! The CRM types that every portal has.

pub struct BuiltIn {
    pub id: u32,
    pub plural: &'static str,
    /// What describes it on portals too old to have `crm.item.fields`.
    pub own_method: Option<&'static str>,
    pub has_pipelines: bool,
}

pub const BUILT_IN: [BuiltIn; 6] = [
    BuiltIn { id: 1, plural: "leads", own_method: Some("crm.lead.fields"), has_pipelines: false },
    BuiltIn { id: 2, plural: "deals", own_method: Some("crm.deal.fields"), has_pipelines: true },
    BuiltIn {
        id: 3,
        plural: "contacts",
        own_method: Some("crm.contact.fields"),
        has_pipelines: false,
    },
    BuiltIn {
        id: 4,
        plural: "companies",
        own_method: Some("crm.company.fields"),
        has_pipelines: false,
    },
    BuiltIn { id: 7, plural: "quotes", own_method: Some("crm.quote.fields"), has_pipelines: false },
    BuiltIn { id: 31, plural: "invoices", own_method: None, has_pipelines: true },
];
