//! Uses the clients that `.ci/checks/80-own-portal` has generated.
#![deny(warnings)]

mod company;

use b24::{
    Address, Api, Binding, Client, Decimal, Money, Null, Plan, Upload,
    jiff::{Timestamp, civil::date},
};
use b24_sandbox::{Sandbox, json};

fn connect(portal: &Sandbox) -> Client {
    portal.insert("crm.contact", json!({ "id": 5, "name": "Иван" }));
    portal.insert("crm.company", json!({ "id": 6, "title": "Ромашка" }));
    Client::builder().webhook(portal.webhook_url()).plan(Plan::self_hosted()).build().unwrap()
}

fn noon() -> Timestamp {
    "2026-11-03T09:00:00Z".parse().unwrap()
}

fn weight() -> Decimal {
    "84.5".parse().unwrap()
}

/// Sets a field of every kind, single and multiple. `$enums` is the module of the entity's enums.
macro_rules! fill {
    ($fields:expr, $enums:ident) => {
        $fields
            .nomer_dogovora("Д-1")
            .nomer_dogovora_vse(["а", "б"])
            .ssylka("https://example.com/")
            .ssylka_vse(["https://example.com/"])
            .opisanie("[b]да[/b]")
            .opisanie_vse(["нет"])
            .etazh(3)
            .etazh_vse([1, 2])
            .ves_kg(weight())
            .ves_kg_vse([weight()])
            .oplacheno(true)
            .data_oplaty(date(2026, 11, 3))
            .data_oplaty_vse([date(2026, 1, 1)])
            .vremya_zvonka(noon())
            .vremya_zvonka_vse([noon()])
            .avans(Money::new(weight(), "RUB"))
            .avans_vse([Money::new(1, "USD")])
            .kuda(Address::new("Тверская, 1").at(55.5, 37.5))
            .kuda_vse([Address::new("Невский, 2")])
            .skan(Upload::new("a.txt", "a"))
            .skan_vse([Upload::new("b.txt", "b"), Upload::new("c.txt", "c")])
            .yurist(1)
            .yurist_vse([1])
            .tsvet($enums::Tsvet::Siniy)
            .tsvet_vse([$enums::TsvetVse::Krasnyy, $enums::TsvetVse::Siniy])
            .kanal("WEB")
            .kanal_vse(["CALL", "WEB"])
            .poluchatel(Binding::contact(5))
            .poluchatel_vse([Binding::contact(5)])
            .platelshchik(Binding::company(6))
            .platelshchik_vse([Binding::contact(5), Binding::company(6)])
            .tovar(8)
            .tovar_vse([8])
            .razdel(9)
            .razdel_vse([9])
    };
}

/// Checks what `fill!` has set.
macro_rules! assert_filled {
    ($item:expr, $enums:ident) => {{
        let it = $item.clone();
        assert_eq!(
            (it.nomer_dogovora.unwrap(), it.nomer_dogovora_vse.unwrap()),
            ("Д-1".into(), vec!["а".into(), "б".into()])
        );
        assert_eq!(it.ssylka_vse.unwrap(), [it.ssylka.unwrap()]);
        assert_eq!(
            (it.opisanie.unwrap(), it.opisanie_vse.unwrap()),
            ("[b]да[/b]".into(), vec!["нет".into()])
        );
        assert_eq!((it.etazh, it.etazh_vse), (Some(3), Some(vec![1, 2])));
        assert_eq!((it.ves_kg, it.ves_kg_vse), (Some(weight()), Some(vec![weight()])));
        assert_eq!(it.oplacheno, Some(true));
        assert_eq!(
            (it.data_oplaty, it.data_oplaty_vse),
            (Some(date(2026, 11, 3)), Some(vec![date(2026, 1, 1)]))
        );
        assert_eq!((it.vremya_zvonka, it.vremya_zvonka_vse), (Some(noon()), Some(vec![noon()])));
        assert_eq!(
            (it.avans, it.avans_vse),
            (Some(Money::new(weight(), "RUB")), Some(vec![Money::new(1, "USD")]))
        );
        let place = it.kuda.unwrap();
        assert_eq!((&*place.text, place.coordinates), ("Тверская, 1", Some((55.5, 37.5))));
        assert_eq!(it.kuda_vse.unwrap()[0].text, "Невский, 2");
        assert_eq!((it.skan.unwrap().id.is_some(), it.skan_vse.unwrap().len()), (true, 2));
        assert_eq!((it.yurist, it.yurist_vse), (Some(1), Some(vec![1])));
        assert_eq!(it.tsvet, Some($enums::Tsvet::Siniy));
        assert_eq!(it.tsvet_vse.unwrap(), [$enums::TsvetVse::Krasnyy, $enums::TsvetVse::Siniy]);
        assert_eq!(
            (it.kanal.unwrap(), it.kanal_vse.unwrap()),
            ("WEB".into(), vec!["CALL".into(), "WEB".into()])
        );
        assert_eq!((it.poluchatel.unwrap().id(), it.poluchatel_vse.unwrap()[0].id()), (5, 5));
        assert_eq!(it.platelshchik, Some(Binding::company(6)));
        assert_eq!(it.platelshchik_vse.unwrap(), [Binding::contact(5), Binding::company(6)]);
        assert_eq!(
            (it.tovar, it.tovar_vse, it.razdel, it.razdel_vse),
            (Some(8), Some(vec![8]), Some(9), Some(vec![9]))
        );
    }};
}

/// Selects what `fill!` sets.
macro_rules! filled {
    ($f:ident) => {
        (
            (
                $f.nomer_dogovora(),
                $f.ssylka(),
                $f.opisanie(),
                $f.etazh(),
                $f.ves_kg(),
                $f.oplacheno(),
                $f.data_oplaty(),
            ),
            (
                $f.vremya_zvonka(),
                $f.avans(),
                $f.kuda(),
                $f.skan(),
                $f.yurist(),
                $f.tsvet(),
                $f.kanal(),
            ),
            (
                $f.poluchatel(),
                $f.platelshchik(),
                $f.tovar(),
                $f.razdel(),
                $f.nomer_dogovora_vse(),
                $f.ssylka_vse(),
            ),
            (
                $f.opisanie_vse(),
                $f.etazh_vse(),
                $f.ves_kg_vse(),
                $f.data_oplaty_vse(),
                $f.vremya_zvonka_vse(),
            ),
            (
                $f.avans_vse(),
                $f.kuda_vse(),
                $f.skan_vse(),
                $f.yurist_vse(),
                $f.tsvet_vse(),
                $f.kanal_vse(),
            ),
            ($f.poluchatel_vse(), $f.platelshchik_vse(), $f.tovar_vse(), $f.razdel_vse()),
        )
    };
}

/// Matches what `fill!` sets, by each field that can be filtered.
macro_rules! is_filled {
    ($f:ident, $enums:ident) => {
        [
            $f.nomer_dogovora().eq("Д-1"),
            $f.ssylka().eq("https://example.com/"),
            $f.etazh().gt(2),
            $f.etazh_vse().eq(2),
            $f.ves_kg().eq(weight()),
            $f.oplacheno().eq(true),
            $f.data_oplaty().eq(date(2026, 11, 3)),
            $f.vremya_zvonka().ge(noon()),
            $f.yurist().eq(1),
            $f.tsvet().is_in([$enums::Tsvet::Siniy]),
            $f.tsvet_vse().eq($enums::TsvetVse::Siniy),
            $f.kanal().eq("WEB"),
            $f.tovar().eq(8),
            $f.razdel().eq(9),
        ]
    };
}

/// The same tests for the client in `$name.rs`, whose snapshot is `$name.json`.
macro_rules! scenario {
    ($name:ident) => {
        mod $name {
            pub mod api {
                include!(concat!(env!("B24_OWN_PORTAL"), "/", stringify!($name), ".rs"));
            }

            use api::{
                crm,
                model::crm::{Deal, deal, smart::zakupki},
            };
            use b24::Entity;

            use super::*;

            async fn deals(client: &Client, answering: Api) -> i64 {
                let other = crm::deal::AddFields::new().etazh(1).tsvet(deal::Tsvet::Krasnyy);
                client.send(crm::deal::Add::new(other)).await.unwrap();
                let fields = fill!(crm::deal::AddFields::new(), deal)
                    .pasport_0303("один")
                    .pasport_9295("два");
                let fields = fields
                    .title_f22c("не заголовок")
                    .category_id(deal::Pipeline::Opt)
                    .stage_id(deal::Stage::OptVRabote);
                let added = client.send_detailed(crm::deal::Add::new(fields)).await.unwrap();
                assert_eq!(added.api, answering);
                let id = added.value;

                let get = crm::deal::Get::new(id).select(|d| {
                    (filled!(d), d.pasport_0303(), d.pasport_9295(), d.stage_id(), d.category_id())
                });
                let read = client.send(get).await.unwrap();
                assert_filled!(read, deal);
                assert_eq!(
                    (read.pasport_0303.unwrap(), read.pasport_9295.unwrap()),
                    ("один".into(), "два".into())
                );
                assert_eq!(
                    (read.category_id, read.stage_id),
                    (Some(deal::Pipeline::Opt), Some(deal::Stage::OptVRabote))
                );

                let d = Deal::fields();
                let more = [
                    d.stage_id().eq(deal::Stage::OptVRabote),
                    d.category_id().eq(deal::Pipeline::Opt),
                    d.title_f22c().eq("не заголовок"),
                ];
                for filter in is_filled!(d, deal).into_iter().chain(more) {
                    let list = crm::deal::List::new()
                        .select(|d| (d.id(), d.tsvet()))
                        .filter(|_| filter.clone());
                    let rows: Vec<_> = client.stream(list).try_collect().await.unwrap();
                    let found: Vec<_> = rows.into_iter().map(|row| (row.id, row.tsvet)).collect();
                    assert_eq!(found, [(Some(id), Some(deal::Tsvet::Siniy))], "{filter:?}");
                }
                let sorted = crm::deal::List::new().order(|d| d.etazh().desc());
                assert_eq!(client.send(sorted).await.unwrap()[0].id, Some(id));

                let changes = crm::deal::UpdateFields::new().oplacheno(false).data_oplaty(Null);
                client.send(crm::deal::Update::new(id, changes)).await.unwrap();
                let read = client.send(crm::deal::Get::new(id).select_all()).await;
                let read = if answering == Api::V3 {
                    read
                } else {
                    client
                        .send(
                            crm::deal::Get::new(id)
                                .select(|d| (d.oplacheno(), d.data_oplaty(), d.etazh())),
                        )
                        .await
                }
                .unwrap();
                assert_eq!(
                    (read.oplacheno, read.data_oplaty, read.etazh),
                    (Some(false), None, Some(3))
                );
                id
            }

            async fn smart_processes(client: &Client, deal: i64) {
                use crm::smart::{priemki, zakupki as purchases};
                let fields = fill!(purchases::AddFields::new(), zakupki)
                    .stage_id(zakupki::Stage::VPuti)
                    .related_deal_id(deal);
                let id = client.send(purchases::Add::new(fields)).await.unwrap();
                let list = purchases::List::new()
                    .select(|z| (filled!(z), z.stage_id(), z.related_deal().etazh()))
                    .filter(|z| {
                        is_filled!(z, zakupki)
                            .into_iter()
                            .fold(z.related_deal_id().eq(deal), |all, one| all & one)
                    });
                let read = &client.send(list).await.unwrap()[0];
                assert_filled!(read, zakupki);
                assert_eq!(read.stage_id, Some(zakupki::Stage::VPuti));
                assert_eq!(read.related_deal.as_ref().unwrap().etazh, Some(3));

                let child = client
                    .send(priemki::Add::new(
                        priemki::AddFields::new().related_smart_process1038_id(id),
                    ))
                    .await
                    .unwrap();
                let read = client
                    .send(
                        priemki::Get::new(child).select(|p| p.related_smart_process1038().tsvet()),
                    )
                    .await
                    .unwrap();
                assert_eq!(
                    read.related_smart_process1038.unwrap().tsvet,
                    Some(zakupki::Tsvet::Siniy)
                );
            }

            async fn run(portal: &Sandbox, answering: Api) {
                let client = connect(portal);
                let deal = deals(&client, answering).await;
                smart_processes(&client, deal).await;
            }

            #[tokio::test]
            async fn on_3_0() {
                run(&company::company(), Api::V3).await;
            }

            #[tokio::test]
            async fn through_the_fallback() {
                let portal = company::company();
                portal.set_v3(false);
                run(&portal, Api::V2).await;
            }

            #[tokio::test]
            async fn on_a_sandbox_started_from_the_snapshot() {
                let snapshot =
                    std::fs::read(concat!(env!("B24_OWN_PORTAL"), "/", stringify!($name), ".json"))
                        .unwrap();
                let answering = if stringify!($name) == "with_v3" { Api::V3 } else { Api::V2 };
                run(&Sandbox::builder().document(snapshot).start().unwrap(), answering).await;
            }

            #[tokio::test]
            async fn with_classic_methods() {
                use api::v2::{crm::deal as classic, model::crm::Deal};
                let portal = company::company();
                let client = connect(&portal);
                let fields = fill!(classic::AddFields::new(), deal)
                    .category_id(deal::Pipeline::Opt)
                    .peregovornaya(json!([4]));
                let id = client.send(classic::Add::new(fields)).await.unwrap();
                client
                    .send(classic::Add::new(classic::AddFields::new().oplacheno(false)))
                    .await
                    .unwrap();
                let read = client.send(classic::Get::new(id)).await.unwrap();
                assert_filled!(read, deal);
                assert_eq!(
                    (read.stage_id, read.peregovornaya.is_some()),
                    (Some(deal::Stage::OptNovaya), true)
                );
                let d = Deal::fields();
                for filter in is_filled!(d, deal)
                    .into_iter()
                    .chain([d.platelshchik().eq(Binding::company(6))])
                {
                    let rows =
                        client.send(classic::List::new().filter(|_| filter.clone())).await.unwrap();
                    assert_eq!(
                        rows.iter().map(|row| row.id).collect::<Vec<_>>(),
                        [Some(id)],
                        "{filter:?}"
                    );
                }
            }
        }
    };
}

scenario!(with_v3);
scenario!(without_v3);

/// The first example of `docs/portal.md`, which needs a generated client and so cannot be a doctest.
#[tokio::test]
async fn the_manual_s_example_runs() -> b24::Result<()> {
    use with_v3::api as portal_api;

    let snapshot = include_bytes!(concat!(env!("B24_OWN_PORTAL"), "/with_v3.json"));
    let portal = Sandbox::builder().document(snapshot).start().unwrap();
    let client = connect(&portal);
    include!(concat!(env!("B24_OWN_PORTAL"), "/manual.rs"));
    assert_eq!(portal.rows("crm.deal")[0]["stageId"], "C1:WORK");
    Ok(())
}

mod outside {
    include!(concat!(env!("B24_OWN_PORTAL"), "/outside.rs"));
}

#[test]
fn a_real_and_a_documented_reply_give_typed_fields() {
    use outside::model::crm::{Lead, smart::Documented};
    let lead: Lead = serde_json::from_value(
        json!({ "UF_CRM_1594289659496": "7|RUB", "UF_CRM_1623415999295": "x" }),
    )
    .unwrap();
    assert_eq!(
        (lead.nasha_otsenka, lead.pasport_proekta_9295),
        (Some(Money::new(7, "RUB")), Some("x".into()))
    );
    let item: Documented =
        serde_json::from_value(json!({ "relatedSmartProcess1248Id": 3 })).unwrap();
    assert_eq!(item.related_smart_process1248_id, Some(3));
}
