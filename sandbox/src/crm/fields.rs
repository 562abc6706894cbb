//! The system fields of items. An entry is in the notation of [`Field::parse`] with 3.0's name and flags, then:
//! `item:NAME` and `old:NAME` where `crm.item.*` or the per-entity methods differ from the usual spelling, or `-`
//! where they lack the field; `classic` if 3.0 lacks it; `classic-write` if only the classic API may write it.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use serde_json::json;

use super::{ItemType, upper_case};
use crate::data::{Entity, Field, Kind, Lookup, Write};
use crate::state::State;

/// Whose names and rules an entity has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Dialect {
    V3,
    /// `crm.item.*`.
    Item,
    /// The same with `useOriginalUfNames`.
    ItemOriginalNames,
    /// `crm.deal.*` and its kin on the classic API.
    PerEntity,
}

const BASE: &str = "id int +fs;
    createdTime time +fs =long-ago old:DATE_CREATE; updatedTime time +fs =long-ago old:DATE_MODIFY;
    lastActivityTime time +fs =long-ago; createdById id/user +fs =1 item:createdBy;
    updatedById id/user +fs =1 item:updatedBy old:MODIFY_BY_ID;
    lastActivityById id/user +fs =1 item:lastActivityBy old:LAST_ACTIVITY_BY; assignedById id/user +wfs =1;
    opened bool +wfs =true; webformId id/crm.form +fs old:-; lastCommunication object/communication +p item:- old:-;
    entityTypeId int =$type old:-; canRead bool =true item:- old:-; url text =/crm/type/$type/details/{id}/ item:- old:-;";
const STAGE: &str = "stageId status/$stages +wfs; movedTime time +fs =long-ago; movedById id/user +fs =1 item:movedBy;
    closed bool +fs; stageSemanticId code/crm.semantic +fs =P;";
const MONEY: &str =
    "opportunity float +wfs =0; isManualOpportunity bool +wfs; taxValue float +fs =0 classic-write;
    currencyId code/crm.currency +wfs =USD;";
const CONTACTS: &str = "contactsId id/crm.contact[] +wf item:contactIds old:CONTACT_IDS;
    contactId id/crm.contact +f classic-write;";
const COMPANY: &str = "companyId id/crm.company +wfs;";
const MY_COMPANY: &str = "myCompanyId id/crm.company +wfs item:mycompanyId old:MYCOMPANY_ID;";
const DATES: &str = "beginTime date +wfs item:begindate old:BEGINDATE; closeTime date +wfs item:closedate old:CLOSEDATE;";
const OBSERVERS: &str = "observersId id/user[] +wf item:observers old:-;";
const SOURCE: &str = "sourceId status/SOURCE +wfs; sourceDescription text +wf;";
const NOTE: &str = "comments text +w;";
const UTM: &str = "utm object/utm +wp item:- old:-; trackingSourceId int +wf item:- old:-;";
const FLAT_UTM: &str = "utmSource:utm.source text +w classic; utmMedium:utm.medium text +w classic;
    utmCampaign:utm.campaign text +w classic; utmContent:utm.content text +w classic; utmTerm:utm.term text +w classic;";
const ORIGIN: &str = "originatorId text +wfs; originId text +wfs;";
const MULTI: &str = "phone multifield[] +wp item:-; email multifield[] +wp item:-; web multifield[] +wp item:-;
    im multifield[] +wp item:-; hasPhone bool; hasEmail bool; hasWeb bool item:- old:-; hasIm bool item:- old:-;
    hasImol bool classic;";
const PERSON: &str = "name text +wfs; secondName text +wfs; lastName text +wfs; post text +wfs;
    honorificId status/HONORIFIC +wfs item:honorific old:HONORIFIC; birthdayTime date +wfs item:birthdate old:BIRTHDATE;";
const POSTAL: &str = "address text +w classic item:-; address2 text +w classic item:-; addressCity text +w classic item:-;
    addressPostalCode text +w classic item:-; addressRegion text +w classic item:-;
    addressProvince text +w classic item:-; addressCountry text +w classic item:-;
    addressCountryCode text +w classic item:-; addressLocAddrId int +w classic item:-;";
const FROM_LEAD: &str = "leadId id/crm.lead +fs classic-write;";
const CATEGORY: &str = "categoryId id/$categories +wfs =0;";
const HIDDEN_CATEGORY: &str = "categoryId id/$categories +w =0 classic old:-;";
const RECURRING: &str = "isRecurring bool +w classic;";
const UNSELECTABLE_OUTCOME: &str =
    "closed bool +x item:-; stageSemanticId code/crm.semantic +x item:-;";

const DEAL: &str = r#"title text +wfs ="Deal\u0020#{id}"; typeId status/DEAL_TYPE +wfs;
    quoteId id/crm.quote +fs classic-write; previousStageId status/$stages +fs ="" item:- old:-; locationId int +w;
    isNew bool +fs =true; isRepeatedApproach bool +fs; isReturnCustomer bool +fs;
    probability int +w classic; additionalInfo text +w classic;"#;
const LEAD: &str = r#"title text +wnfs ="Lead\u0020#{id}"; companyTitle text +wfs; statusDescription text +wfs;
    stageId status/$stages +wfs old:STATUS_ID; stageSemanticId code/crm.semantic +fs =P old:STATUS_SEMANTIC_ID;
    closed bool +x item:- old:-; taxValue float +x item:- old:-; dateClosed time classic; isReturnCustomer bool classic;"#;
const CONTACT: &str = r#"title text ="" item:- old:-; typeId status/CONTACT_TYPE +wfs; export bool +wfs =true;
    photo file +w; companiesId id/crm.company[] +w item:companyIds old:COMPANY_IDS;
    companyId id/crm.company +fs classic-write; originVersion text +w;"#;
const COMPANY_ITSELF: &str = r#"title text +wnfs ="Company\u0020#{id}"; typeId status/COMPANY_TYPE +wfs old:COMPANY_TYPE;
    industryId status/INDUSTRY +wfs item:industry old:INDUSTRY; employeesId status/EMPLOYEES +wfs item:employees old:EMPLOYEES;
    revenue float +wfs; currencyId code/crm.currency +wfs; logo file +w; originVersion text +w;
    contactsId id/crm.contact[] +wf item:contactIds old:CONTACT_ID; contactId id/crm.contact +f item:- old:-;
    isMyCompany bool +w classic; bankingDetails text +w classic;"#;
const QUOTE: &str = r#"title text +wfs ="Quote\u0020#{id}"; quoteNumber text +wfs; content text +wfs; terms text +wfs;
    actualTime date +wfs item:actualDate old:ACTUAL_DATE; dealId id/crm.deal +wfs; leadId id/crm.lead +wfs;
    locationId int +wfs; personTypeId code/crm.persontype +fs =CONTACT item:- old:-;
    personTypeId:personTypeNumber int =1 classic; stageId status/$stages +wfs old:STATUS_ID;
    movedTime time +x item:- old:-; movedById id/user +x item:- old:-; stageSemanticId code/crm.semantic +x item:- old:-;"#;
const INVOICE: &str = r#"title text +wfs ="Invoice\u0020#{id}"; accountNumber text +wfs ="{id}"; xmlId text +wfs;
    locationId int +wfs;"#;
const SMART: &str = r#"title text +wfs ="Item\u0020#{id}"; xmlId text +wfs ="";"#;
const PAST_STAGE: &str = "previousStageId status/$stages classic;";

/// The entities of nested values and of relations' targets.
const SHAPES: [(&str, &str); 11] = [
    ("user", "id int; firstName text; lastName text; personalGender:gender text; personalPhoto text;
        url text =/company/personal/user/{id}/"),
    ("form", "id int; name text"),
    ("category", "id int; name text; sort int; isDefault bool"),
    ("stage", "id:code text; name text; sort int; color text; semanticId:semantics coded/process:P,success:S,failure:F"),
    ("dictionary", "id:code text; name text; sort int; isSystem bool"),
    ("named", "id:code text; name text"),
    ("currency", "id:code text; fullName text; formatString text; decPoint text =.; thousandsSep text =,; decimals int =2;
        hideZero bool; amount float; amountCount int =1; base bool; sort int; numericCode text; languageId text =en;
        createdTime time; updatedTime time; createdById int; updatedById int"),
    ("utm", "source text +f; medium text +f; campaign text +f; content text +f; term text +f"),
    ("communication", "communicationTime time +f; callTime time +f; emailTime time +f; imolTime time +f; webformTime time +f"),
    ("multifield", "id int; valueTypeId text +f; value text +f; valueType any"),
    ("pipeline-stage", r#"id:code text +i; stageId:code text; categoryId int +f; name text; color text; description text ="";
        semantics text =process; sort int; isSystem bool"#),
];

pub(crate) fn shape(name: &str) -> Option<Arc<Entity>> {
    static PARSED: LazyLock<HashMap<&str, Arc<Entity>>> = LazyLock::new(|| {
        SHAPES.iter().map(|(name, table)| (*name, Arc::new(Entity::parse(table)))).collect()
    });
    PARSED.get(name).cloned()
}

impl State {
    pub(crate) fn item_entity(&self, item_type: ItemType, dialect: Dialect) -> Arc<Entity> {
        let revision = self.store.revision;
        let mut cache = self.item_entities.borrow_mut();
        match cache.get(&(item_type, dialect)) {
            Some((built_at, entity)) if *built_at == revision => entity.clone(),
            _ => {
                let entity = Arc::new(self.build_item_entity(item_type, dialect));
                cache.insert((item_type, dialect), (revision, entity.clone()));
                entity
            }
        }
    }

    fn build_item_entity(&self, item_type: ItemType, dialect: Dialect) -> Entity {
        let table = (self.blocks(item_type).concat() + &self.parent_entries(item_type))
            .replace("$type", &item_type.0.to_string())
            .replace("$stages", &item_type.stage_lists())
            .replace("$categories", &item_type.categories());
        // A later entry overrides an earlier one with the same key.
        let mut entries: Vec<&str> = Vec::new();
        for entry in table.split(';').map(str::trim).filter(|entry| !entry.is_empty()) {
            entries.retain(|earlier| earlier.split(' ').next() != entry.split(' ').next());
            entries.push(entry);
        }
        let mut entity = Entity::default();
        let category = self.default_category(item_type);
        for mut field in entries.into_iter().filter_map(|entry| spell(entry, dialect)) {
            match field.key.as_str() {
                "categoryId" => field.default = json!(category),
                "stageId" => field.default = json!(self.first_stage(item_type, category)),
                _ => {}
            }
            let twin = twin_of(&field).filter(|_| dialect == Dialect::V3);
            [Some(field), twin].into_iter().flatten().for_each(|field| entity.push(field));
        }
        self.add_custom_fields(&mut entity, item_type, dialect);
        if dialect == Dialect::V3 && self.catalog.is_portals_own() {
            let declared = self.catalog.entity_of(&item_type.table()).unwrap_or_default();
            for field in declared.fields() {
                if entity.field(&field.name).is_none() {
                    entity.push((**field).clone());
                }
            }
        }
        entity
    }

    fn blocks(&self, item_type: ItemType) -> Vec<&'static str> {
        let sale = [STAGE, MONEY, CONTACTS, COMPANY, NOTE, FLAT_UTM];
        let client =
            [OBSERVERS, NOTE, UTM, FLAT_UTM, ORIGIN, MULTI, POSTAL, FROM_LEAD, HIDDEN_CATEGORY];
        let (shared, own): (&[&str], &[&str]) = match item_type {
            ItemType::DEAL => (
                &sale,
                &[
                    MY_COMPANY, DATES, OBSERVERS, SOURCE, UTM, ORIGIN, FROM_LEAD, CATEGORY,
                    RECURRING, DEAL,
                ],
            ),
            ItemType::LEAD => {
                (&sale, &[OBSERVERS, SOURCE, UTM, ORIGIN, MULTI, PERSON, POSTAL, LEAD])
            }
            ItemType::QUOTE => (&sale, &[MY_COMPANY, DATES, UTM, QUOTE]),
            ItemType::INVOICE => (
                &sale,
                &[
                    MY_COMPANY,
                    DATES,
                    OBSERVERS,
                    SOURCE,
                    HIDDEN_CATEGORY,
                    RECURRING,
                    PAST_STAGE,
                    UNSELECTABLE_OUTCOME,
                    INVOICE,
                ],
            ),
            ItemType::CONTACT => (&client, &[SOURCE, PERSON, CONTACT]),
            ItemType::COMPANY => (&client, &[COMPANY_ITSELF]),
            _ => return self.smart_blocks(item_type),
        };
        [&[BASE], shared, own].concat()
    }

    fn smart_blocks(&self, item_type: ItemType) -> Vec<&'static str> {
        let optional: [(&str, &[&str]); 9] = [
            ("isStagesEnabled", &[STAGE, PAST_STAGE, UNSELECTABLE_OUTCOME]),
            ("isLinkWithProductsEnabled", &[MONEY]),
            ("isClientEnabled", &[CONTACTS, COMPANY]),
            ("isMycompanyEnabled", &[MY_COMPANY]),
            ("isBeginCloseDatesEnabled", &[DATES]),
            ("isObserversEnabled", &[OBSERVERS]),
            ("isSourceEnabled", &[SOURCE]),
            ("isCategoriesEnabled", &[CATEGORY]),
            ("isRecurringEnabled", &[RECURRING]),
        ];
        let enabled =
            optional.into_iter().filter(|(setting, _)| self.is_enabled(item_type, setting));
        [BASE, SMART, FLAT_UTM, HIDDEN_CATEGORY]
            .into_iter()
            .chain(enabled.flat_map(|(_, blocks)| blocks.to_vec()))
            .collect()
    }

    fn parent_entries(&self, item_type: ItemType) -> String {
        let entry = |parent: ItemType| {
            let name = match parent.is_smart() {
                true => format!("relatedSmartProcess{}Id", parent.0),
                false => super::camel_case(&format!("RELATED_{}_ID", parent.symbol())),
            };
            format!(
                "{name} id/{} +wf item:parentId{id} old:PARENT_ID_{id};",
                parent.table(),
                id = parent.0
            )
        };
        self.parents_of(item_type).into_iter().map(entry).collect()
    }
}

/// The entry's field as the dialect has it, if it does.
fn spell(entry: &str, dialect: Dialect) -> Option<Field> {
    let mut field = Field::parse(entry);
    let has = |word| entry.split_whitespace().any(|own| own == word);
    let named = |mark| {
        entry.split_whitespace().skip(2).find_map(|word| word.strip_prefix(mark)).map(str::to_owned)
    };
    field.name = match dialect {
        Dialect::V3 => return (!has("classic")).then_some(field),
        Dialect::PerEntity => named("old:").unwrap_or_else(|| upper_case(&field.name)),
        Dialect::Item | Dialect::ItemOriginalNames => named("item:").unwrap_or(field.name),
    };
    if has("classic-write") {
        field.write = Write::Always;
    }
    field.filterable = field.kind != Kind::File && field.key != "entityTypeId";
    field.sortable = field.filterable && !field.multiple;
    // The per-entity methods take a list of links, yet never return or filter it.
    if dialect == Dialect::PerEntity && field.multiple && field.kind != Kind::Multifield {
        (field.input_only, field.filterable) = (true, false);
    }
    (field.name != "-").then_some(field)
}

/// The read-only relation beside a link: `assignedBy` for `assignedById`.
fn twin_of(link: &Field) -> Option<Field> {
    let Kind::Link(lookup) = &link.kind else { return None };
    let target = match lookup {
        Lookup::Table(table) if ItemType::of_table(table).is_some() => table,
        Lookup::Table(table) | Lookup::Code(table) => match table.rsplit('.').next()? {
            shape @ ("user" | "form" | "category" | "currency") => shape,
            _ => "named",
        },
        Lookup::Status(_) if link.key.to_lowercase().ends_with("stageid") => "stage",
        Lookup::Status(_) | Lookup::Inline => "dictionary",
    };
    let kind = Kind::Object(format!("#{target}"), lookup.clone());
    Some(Field {
        key: link.key.clone(),
        default: link.default.clone(),
        joinable: target.starts_with("crm.") && link.filterable,
        unselectable: link.unselectable,
        ..Field::new(link.name.strip_suffix("Id")?, kind, link.multiple)
    })
}
