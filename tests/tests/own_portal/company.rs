//! A portal that its administrators have been busy with.

use b24_sandbox::{CustomField, FieldType, Pipeline, Sandbox, SmartProcess, Stage};

/// One field of each kind, with its label.
pub fn kinds() -> Vec<(FieldType, &'static str)> {
    let other = |kind: &str| FieldType::Other(kind.to_owned());
    vec![
        (FieldType::String, "Номер договора"),
        (FieldType::Url, "Ссылка"),
        (other("rich_text"), "Описание"),
        (FieldType::Integer, "Этаж"),
        (FieldType::Double, "Вес, кг"),
        (FieldType::Boolean, "Оплачено"),
        (FieldType::Date, "Дата оплаты"),
        (FieldType::DateTime, "Время звонка"),
        (FieldType::Money, "Аванс"),
        (FieldType::Address, "Куда"),
        (FieldType::File, "Скан"),
        (FieldType::Employee, "Юрист"),
        (FieldType::Enumeration, "Цвет"),
        (FieldType::Status("SOURCE".to_owned()), "Канал"),
        (FieldType::Crm(vec![3]), "Получатель"),
        (FieldType::Crm(vec![3, 4]), "Плательщик"),
        (other("iblock_element"), "Товар"),
        (other("iblock_section"), "Раздел"),
        (other("resourcebooking"), "Переговорная"),
    ]
}

/// Adds a field of each kind, and then a multiple one of each. A list has the options `option` and the next.
fn add_every_kind(portal: &Sandbox, entity: &str, prefix: &str, option: i64) {
    for (multiple, suffix, option) in [(false, "", option), (true, " (все)", option + 2)] {
        for (number, (kind, label)) in kinds().into_iter().enumerate() {
            let code = format!("{prefix}_172001987{}{number:03}", u8::from(multiple));
            let is_list = kind == FieldType::Enumeration;
            let mut field = CustomField::new(code, kind).label(&format!("{label}{suffix}"));
            if is_list {
                field = field.option(option, "Красный").option(option + 1, "Синий");
            }
            portal
                .add_custom_field(entity, if multiple { field.multiple() } else { field })
                .unwrap();
        }
    }
}

pub fn company() -> Sandbox {
    let portal = Sandbox::start();
    add_every_kind(&portal, "crm.deal", "UF_CRM", 45);
    for (code, label) in [
        ("UF_CRM_1605533620303", "Паспорт"),
        ("UF_CRM_1623415999295", "Паспорт"),
        ("UF_CRM_6710EFCBAF22C", "Title"),
        ("UF_CRM_TRAP", "*/ \"]\n```\npanic!()\n``` <b> [x] \u{202e}"),
    ] {
        portal
            .add_custom_field("crm.deal", CustomField::new(code, FieldType::String).label(label))
            .unwrap();
    }
    for (id, name) in [(0, "Розница"), (1, "Опт")] {
        let stages = [
            Stage::new("NEW", "Новая"),
            Stage::new("WORK", "В работе"),
            Stage::new("WON", "Готово").won(),
        ];
        portal
            .add_pipeline(
                "crm.deal",
                stages.into_iter().fold(Pipeline::new(name).id(id), Pipeline::stage),
            )
            .unwrap();
    }
    let stages = Pipeline::new("Общая")
        .id(7)
        .stage(Stage::new("NEW", "Заявка"))
        .stage(Stage::new("SENT", "В пути"));
    let purchases = SmartProcess::new(1038, "Закупки")
        .setting("isClientEnabled", false)
        .parent(2)
        .pipeline(stages);
    let purchases = portal.add_smart_process(purchases).unwrap();
    add_every_kind(&portal, &purchases, "UF_CRM_1", 55);
    portal
        .add_smart_process(
            SmartProcess::new(1040, "Приёмки").setting("isStagesEnabled", false).parent(1038),
        )
        .unwrap();
    portal
}
