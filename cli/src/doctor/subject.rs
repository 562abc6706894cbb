//! What the portal is compared with.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use b24_codegen::{Config, model::Model};

use super::checks::{self, Check};
use crate::{drift::Saved, failure::Result, input::Shape};

/// All of it is read before the first call.
pub struct Subject {
    pub(super) saved: Option<Saved>,
    pub(super) shape: Shape,
    pub(super) generated: Model,
    pub(super) bundled: Model,
    pub(super) checks: Vec<Check>,
}

impl Subject {
    pub fn load(spec: Option<&Path>, shape: Shape, check_files: &[PathBuf]) -> Result<Self> {
        let saved = spec.map(Saved::read).transpose()?;
        let bundled = Config::bundled().model()?;
        let mut generated = match &saved {
            Some(saved) => saved.model(&shape)?,
            None if shape == Shape::default() => bundled.clone(),
            None => shape.apply(Config::bundled()).model()?,
        };
        if saved.is_none() && !shape.is_classic() {
            // The bundled specs have `tasks.task.get` on both APIs, and whoever names it means 3.0's.
            let v3 = generated.requests.iter().filter(|request| !request.path.classic);
            let v3: HashSet<_> = v3.map(|request| request.method.clone()).collect();
            generated
                .requests
                .retain(|request| !request.path.classic || !v3.contains(&request.method));
        }
        let checks = checks::load(check_files, [&bundled, &generated])?;
        Ok(Self { saved, shape, generated, bundled, checks })
    }

    /// Whether the user has said which methods they use. Nobody uses all the bundled ones.
    pub(super) fn is_chosen(&self) -> bool {
        self.saved.is_some() || self.shape.is_narrowed()
    }
}
