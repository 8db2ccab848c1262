//! Rewards, pools and governance, behind their trait.

use async_trait::async_trait;

use super::api::Blockfrost;
use crate::chain::client::in_parallel;
use crate::chain::error::Result;
use crate::chain::stake_catalogue::{
    CastVote, ListedDRep, ListedProposal, Lookup, Pool, PoolEpoch, Reward, StakeCatalogue,
};
use crate::chain::stake_rows::{GenesisRow, VoteRow};
use crate::ledger::{Address, GovActionId};

#[async_trait(?Send)]
impl StakeCatalogue for Blockfrost {
    async fn epoch_length(&self) -> Result<Option<u64>> {
        Ok(self.look_up::<GenesisRow>("/genesis").await?.found().and_then(|row| row.epoch_length).map(u64::from))
    }

    async fn rewards(&self, account: &Address) -> Result<Option<Vec<Reward>>> {
        self.reward_history(account).await
    }

    async fn pools(&self) -> Result<Option<Vec<Pool>>> {
        self.pool_list().await
    }

    async fn pools_by_id(&self, ids: &[String]) -> Result<Option<Vec<Pool>>> {
        let pools = in_parallel(ids.iter().map(|id| self.pool(id))).await?;
        let can_tell = !pools.iter().any(|pool| matches!(pool, Lookup::Unknown));
        Ok(can_tell.then(|| pools.into_iter().filter_map(Lookup::found).collect()))
    }

    async fn pool_epochs(&self, id: &str, count: usize) -> Result<Option<Vec<PoolEpoch>>> {
        self.pool_history(id, count).await
    }

    async fn dreps(&self) -> Result<Option<Vec<ListedDRep>>> {
        self.drep_list().await
    }

    async fn drep(&self, id: &str) -> Result<Lookup<ListedDRep>> {
        self.drep_page(id).await
    }

    async fn votes(&self, drep: &str) -> Result<Option<Vec<CastVote>>> {
        let rows = self.whole_list::<VoteRow, VoteRow>(&format!("/governance/dreps/{drep}/votes")).await?;
        Ok(rows.map(|rows| rows.into_iter().filter_map(VoteRow::read).collect()))
    }

    async fn proposals(&self) -> Result<Option<Vec<ListedProposal>>> {
        self.open_proposals().await
    }

    async fn proposal(&self, id: &GovActionId) -> Result<Lookup<ListedProposal>> {
        self.proposal_page(&format!("{}#{}", id.transaction_id, id.action_index)).await
    }
}
