//! Sends a translation, and turns the classic reply into the one that 3.0 would have sent.

use b24_meta::Verb;
use serde_json::{Value, json};

use super::{
    ClassicApi, Object, PAGE, Translation,
    field::ClassicRow,
    list_query::Window,
    rules::{self, KEY},
    shape::Shape,
    table::Table,
    translation::{Extra, Steps, Work, Write},
    value::text_of,
};
use crate::{
    Api, Call, Effect, Error, Result,
    error::mismatch::Mismatch,
    json::reader::Reader,
    wire::{envelope::Envelope, payload::Payload},
};

impl Steps<'_> {
    /// Answers the call.
    pub(crate) async fn run(self, api: &dyn ClassicApi) -> Result<Envelope> {
        match self {
            Self(translation, Extra::Pages(window)) => translation.run_pages(api, window).await,
            Self(translation, Extra::Write(write)) => translation.run_write(api, write).await,
        }
    }
}

impl Translation {
    async fn send(&self, api: &dyn ClassicApi, call: &Call) -> Result<Envelope> {
        api.call(call).await.map_err(|error| self.error(error))
    }

    /// The reply to [`command`](Self::command) as 3.0 would have sent it.
    pub(crate) async fn finish(&self, api: &dyn ClassicApi, reply: Envelope) -> Result<Envelope> {
        let value = match &self.work {
            Work::Same => {
                let value = self.payload(&reply).enter(|json| Ok(json.raw().to_owned()));
                let result = self.wrap(value.map_err(|mismatch| self.unreadable(&mismatch))?);
                return Ok(Envelope { result, ..reply });
            }
            Work::Get(shape) => render_one(shape, api, self.record(&shape.table, &reply)?).await?,
            Work::List(_, _, window) => self.cut(api, self.page(&reply, *window)?, *window).await?,
            Work::Count(query) => {
                let mut rows = rows_of(&self.classic, &reply)?;
                query.settle(&mut rows)?;
                let counted = reply.total.or((rows.len() < PAGE).then_some(rows.len() as u64));
                let uncounted = || self.unreadable(&Mismatch::new("the key `total` is missing"));
                json!({ "count": { KEY: counted.ok_or_else(uncounted)? } })
            }
            Work::Write(write) => self.outcome(api, write, &reply).await?,
        };
        Ok(self.envelope(&value, &reply))
    }

    /// Classic rows as 3.0 would have sent them. Only a list that comes whole is also filtered and sorted here.
    pub(crate) async fn finish_rows(
        &self,
        api: &dyn ClassicApi,
        rows: &[&str],
    ) -> Result<Vec<String>> {
        let Work::List(query, shape, _) = &self.work else {
            return Ok(rows.iter().map(|row| (*row).to_owned()).collect());
        };
        if rows.is_empty() {
            return Ok(Vec::new());
        }
        let rows = rows.iter().map(|row| object(&mut Reader::new(row))).collect::<Result<_, _>>();
        let mut rows = rows.map_err(|mismatch| self.unreadable(&mismatch))?;
        query.settle(&mut rows)?;
        let rendered = shape.render(api, rows.into_iter().map(ClassicRow::from).collect()).await?;
        Ok(rendered.iter().map(Value::to_string).collect())
    }

    /// The rows of the window's first page. Asked for a page past the end, some methods send the last one.
    fn page(&self, reply: &Envelope, window: Window) -> Result<Vec<Object>> {
        if reply.next.is_some()
            && matches!(&self.work, Work::List(query, ..) if query.comes_whole())
        {
            let message = "the classic method pages a list that it should send whole; stream the classic method itself";
            return Err(Error::new(crate::ErrorKind::Incomplete, message));
        }
        let start = (window.offset / PAGE * PAGE) as u64;
        if start > 0 && reply.total.is_some_and(|total| total <= start) {
            return Ok(Vec::new());
        }
        rows_of(&self.classic, reply)
    }

    async fn run_pages(&self, api: &dyn ClassicApi, window: Window) -> Result<Envelope> {
        let first = self.send(api, &self.command()).await?;
        let mut rows = self.page(&first, window)?;
        let goes_on = rows.len() >= PAGE;
        let exists = |start: &usize| goes_on && first.total.is_none_or(|all| (*start as u64) < all);
        let page = |start: usize| self.classic.clone().with_start(start);
        let calls: Vec<Call> = window.pages().skip(1).take_while(exists).map(page).collect();
        for reply in api.read_all(calls).await.map_err(|error| self.error(error))? {
            rows.extend(rows_of(&self.classic, &reply)?);
        }
        Ok(self.envelope(&self.cut(api, rows, window).await?, &first))
    }

    /// The window's part of `rows`, which begin with its first page.
    async fn cut(
        &self,
        api: &dyn ClassicApi,
        mut rows: Vec<Object>,
        window: Window,
    ) -> Result<Value> {
        let Work::List(query, shape, _) = &self.work else { return Ok(rows.into()) };
        query.settle(&mut rows)?;
        let skipped = if query.comes_whole() { window.offset } else { window.offset % PAGE };
        let rows =
            rows.into_iter().skip(skipped).take(window.limit).map(ClassicRow::from).collect();
        Ok(shape.render(api, rows).await?.into())
    }

    async fn run_write(&self, api: &dyn ClassicApi, write: &Write) -> Result<Envelope> {
        let (mut changes, mut call) = (write.changes.clone(), self.classic.clone());
        let mut reply = Envelope::new(Api::V2, &Value::Null);
        if let Some(id) = write.id.as_ref().filter(|_| write.reads_first()) {
            let read = write.table.list_of(vec![id.clone()], vec!["*".to_owned()])?;
            reply = self.send(api, &read).await?;
            let key = write.table.key()?.name;
            let is_it = |row: &Object| row.get(&key).map(text_of) == Some(text_of(id));
            let record = rows_of(&read, &reply)?.into_iter().find(is_it);
            changes.drop_members_of(&self.reachable(&write.table, record.unwrap_or_default())?)?;
        }
        let mut value = Value::Bool(true);
        let is_idle = self.rule.does == Some(Verb::Update) && changes.fields.is_empty();
        if !is_idle {
            if let Some(fields) = call.params.get_mut(&call.spec.roles.fields) {
                *fields = std::mem::take(&mut changes.fields).into();
            }
            reply = self.send(api, &call).await?;
            let written = self.outcome(api, write, &reply).await;
            value = written.map_err(|error| error.with_may_have_run(true))?;
        }
        let id = write.id.as_ref().unwrap_or(&value);
        for upload in changes.uploads(id) {
            let sent = api.call(&upload).await;
            reply = sent.map_err(|error| if is_idle { error } else { half_done(&error, id) })?;
        }
        Ok(self.envelope(&value, &reply))
    }

    /// What the 3.0 write returns.
    async fn outcome(
        &self,
        api: &dyn ClassicApi,
        write: &Write,
        reply: &Envelope,
    ) -> Result<Value> {
        if write.id.is_some() {
            let said = self.payload(reply).enter(|json| Ok(json.raw() != "false"));
            return said.map(Value::Bool).map_err(|mismatch| self.unreadable(&mismatch));
        }
        let record = self.payload(reply).enter(object).map_err(|it| self.unreadable(&it))?;
        let record = ClassicRow::from(record);
        let id = write.table.key()?.read(&record, &write.table.params).filter(Value::is_number);
        let id = id.ok_or_else(|| self.unreadable(&Mismatch::new("the new record has no id")))?;
        match &write.shape {
            Some(shape) => render_one(shape, api, record.own).await,
            None => Ok(id),
        }
    }

    fn record(&self, table: &Table, reply: &Envelope) -> Result<Object> {
        let record = self.payload(reply).enter(object).map_err(|it| self.unreadable(&it))?;
        self.reachable(table, record)
    }

    /// Fails as 3.0 does on a record that is missing, or that belongs to another of its entities.
    fn reachable(&self, table: &Table, record: Object) -> Result<Object> {
        let mut conditions = table.rules.own.only.iter();
        let belongs = conditions.all(|(name, value)| record.get(name).is_none_or(|it| it == value));
        if belongs && !record.is_empty() {
            return Ok(record);
        }
        let message = "there is no such record, or the user may not see it";
        Err(Error::new(rules::error_kind(self.rule.missing), message).in_call(&self.classic))
    }

    fn payload<'a>(&self, envelope: &'a Envelope) -> Payload<'a> {
        Payload { envelope, at: &self.classic.spec.at }
    }

    fn unreadable(&self, mismatch: &Mismatch) -> Error {
        let error = Error::decode(mismatch).in_call(&self.classic);
        error.with_may_have_run(self.classic.effect == Effect::Write)
    }

    /// The caller's value where the 3.0 method has it.
    fn wrap(&self, value: String) -> String {
        let under = |inner, key: &String| format!("{{{}:{inner}}}", Value::from(key.as_str()));
        self.spec.at.iter().rev().fold(value, under)
    }

    /// 3.0 tells neither a total nor a next page.
    fn envelope(&self, value: &Value, reply: &Envelope) -> Envelope {
        let (result, time) = (self.wrap(value.to_string()), reply.time.clone());
        Envelope { result, time, ..Envelope::new(Api::V2, &Value::Null) }
    }
}

fn half_done(error: &Error, id: &Value) -> Error {
    let message = format!("the record {id} was written, but its file was not");
    Error::new(error.kind(), message).with_source(error).with_may_have_run(true)
}

async fn render_one(shape: &Shape, api: &dyn ClassicApi, record: Object) -> Result<Value> {
    Ok(shape.render(api, vec![record.into()]).await?.pop().unwrap_or_default())
}

/// A record. PHP writes an empty one as `[]` or `null`.
fn object(json: &mut Reader<'_>) -> Result<Object, Mismatch> {
    if json.peek() == b'{' {
        return json.deserialize();
    }
    crate::json::decode::nothing::<()>(json, "an object").map(|_| Object::new())
}

/// The rows in the reply to the classic list `call`.
pub(super) fn rows_of(call: &Call, envelope: &Envelope) -> Result<Vec<Object>> {
    let page = Payload { envelope, at: &call.spec.at }.page(object);
    page.map(Vec::from).map_err(|mismatch| Error::decode(&mismatch).in_call(call))
}
