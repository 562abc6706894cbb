//! The entities of nested values and of relations' targets.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use crate::data::Entity;

const SHAPES: [(&str, &str); 12] = [
    (
        "user",
        "
        id int;
        firstName text;
        lastName text;
        personalGender:gender text;
        personalPhoto text;
        url text =/company/personal/user/{id}/;",
    ),
    ("form", "id int; name text"),
    ("category", "id int; name text; sort int; isDefault bool"),
    (
        "stage",
        "
        id:code text;
        name text;
        sort int;
        color text;
        semanticId:semantics coded/process:P,success:S,failure:F;",
    ),
    ("dictionary", "id:code text; name text; sort int"),
    ("deal-type", "id:code text; name text; sort int; isSystem bool"),
    ("named", "id:code text; name text"),
    (
        "currency",
        "
        id:code text;
        fullName text;
        formatString text;
        decPoint text =.;
        thousandsSep text =,;
        decimals int =2;
        hideZero bool;
        amount float;
        amountCount int =1;
        base bool;
        sort int;
        numericCode text;
        languageId text =en;
        createdTime time;
        updatedTime time;
        createdById int;
        updatedById int;",
    ),
    ("utm", "source text +f; medium text +f; campaign text +f; content text +f; term text +f"),
    (
        "communication",
        "
        communicationTime time +f;
        callTime time +f;
        emailTime time +f;
        imolTime time +f;
        webformTime time +f;",
    ),
    ("multifield", "id int; valueTypeId text +f; value text +f; valueType any"),
    (
        "pipeline-stage",
        r#"
        id:code text +i;
        stageId:code text;
        categoryId int +f;
        name text;
        color text;
        description text ="";
        semantics text =process;
        sort int;
        isSystem bool;"#,
    ),
];

pub(crate) fn shape(name: &str) -> Option<Arc<Entity>> {
    static PARSED: LazyLock<HashMap<&str, Arc<Entity>>> = LazyLock::new(|| {
        SHAPES.iter().map(|(name, table)| (*name, Arc::new(Entity::parse(table)))).collect()
    });
    PARSED.get(name).cloned()
}
